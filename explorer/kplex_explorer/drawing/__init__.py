"""Pictures made of characters. Nothing here needs a running app."""
