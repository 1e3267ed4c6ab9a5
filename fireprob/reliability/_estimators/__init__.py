"""From a limit state over normal scores to a probability with its interval. Nothing here knows a member or a fire."""
