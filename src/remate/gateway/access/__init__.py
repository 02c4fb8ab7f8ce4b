"""Who may connect: operators, their passwords and their rights."""
