"""What every page and API route shares: layout, forms, lists, access marks and error answers."""
