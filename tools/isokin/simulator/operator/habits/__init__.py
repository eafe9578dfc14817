"""What the operator does about each screen, by the key of its title. One module a procedure."""
