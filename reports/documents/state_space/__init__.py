"""A spawner-recruit fit in words, for any report that includes one."""
