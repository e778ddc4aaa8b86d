"""`acs-bso-plus`, the default algorithm."""
