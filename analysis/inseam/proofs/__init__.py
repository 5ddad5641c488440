"""Side conditions of rules, proved for every legal parameter value."""
