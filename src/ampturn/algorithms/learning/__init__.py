"""Learning of CT errors, the sensitive stage that it allows, and ratio tracking."""
