"""Running the web application and its scheduler."""
