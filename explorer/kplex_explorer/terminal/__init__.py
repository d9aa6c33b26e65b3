"""The terminal app: its screens, dialogs and widgets. Nothing else imports Textual."""
