"""Design sheets, their calculation sheets and schedules, and the re-check as found."""
