"""The balancing market's menu and home page, by subject."""
