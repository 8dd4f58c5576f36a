"""What every feature stands on: settings, database, storage, errors and the change log."""
