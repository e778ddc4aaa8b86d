"""Standard Webhooks: where they may go, how they are sent, and when they are tried again."""
