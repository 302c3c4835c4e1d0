"""What every app stands on: time, quantities, the rulebook, the timetable, tables and pages."""
