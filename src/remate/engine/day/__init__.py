"""The trading day: its timetable, phases, suspensions and close."""
