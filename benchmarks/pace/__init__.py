"""Whether plans made with `pace` are ones that a traveller would keep."""
