"""Who may see and do what: roles, confidential records, and a user's own account."""
