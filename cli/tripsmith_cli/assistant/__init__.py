"""The tools that `tripsmith mcp` offers."""
