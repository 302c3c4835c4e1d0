"""What each service earns or costs."""
