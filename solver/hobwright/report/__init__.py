"""Results as summaries, figures and the HTML page."""
