"""Pictures of a result, and its HTML page."""
