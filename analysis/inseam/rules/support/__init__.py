"""What several rules need: their context, and ways to read and rewrite a model."""
