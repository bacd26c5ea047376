"""Writers that turn a table or a document into a file."""
