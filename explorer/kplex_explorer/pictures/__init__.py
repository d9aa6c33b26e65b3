"""What each picture shows and where: frozen data that any surface can paint."""
