"""Tags and filters for templates: `{% load mms %}`."""
