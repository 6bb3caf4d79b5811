"""Stand-ins for other solvers' Python interfaces."""
