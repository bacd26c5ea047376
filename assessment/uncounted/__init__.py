"""From a site's records to estimates of its uncounted fish, and back once one is accepted."""
