"""What the user can ask of a session. The controller runs each on its thread."""
