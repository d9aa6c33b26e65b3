"""The surface in character cells. Nothing else imports Textual."""
