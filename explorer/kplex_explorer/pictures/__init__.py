"""What each picture shows and where, as frozen data that the terminal and the window both paint."""
