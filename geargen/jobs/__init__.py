"""The jobs behind the commands, each the same for every kind of design."""
