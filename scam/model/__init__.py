"""What a user can say: the schema, the units and the checks on a model."""
