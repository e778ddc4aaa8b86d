"""A trip as someone would model it in another solver."""
