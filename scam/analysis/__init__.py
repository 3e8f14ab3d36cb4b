"""Model -> arrays -> compiled steps."""
