#!lua
-- Redis refuses to start a script with no flags while it is full, read-only or cannot persist.
return 1
