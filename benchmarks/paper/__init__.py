"""The paper's tables and figures, regenerated. docs/method.md discusses them."""
