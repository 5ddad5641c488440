- id: inseam-check
  name: inseam check
  description: Report errors, likely bugs and redundancy in Essence Prime models
  entry: inseam check
  language: python
  files: (?i)\.(eprime|param|eprime-param|lists)$
  # A model is checked with its parameter file, which another process might be fixing.
  require_serial: true
- id: inseam-format
  name: inseam format
  description: Lay out Essence Prime models and parameter files
  entry: inseam format
  language: python
  files: (?i)\.(eprime|param|eprime-param)$
