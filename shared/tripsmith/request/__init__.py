"""From the JSON that a client sends to the arrays that the search reads."""
