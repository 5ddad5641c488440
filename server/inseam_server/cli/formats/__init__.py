"""The output formats of `inseam check`. Each module has `write(results, stream)`."""
