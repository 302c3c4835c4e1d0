"""The commands that bring their own servers. They import no model until the servers' URLs are in the environment."""
