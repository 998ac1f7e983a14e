"""What the captions of several exhibits say."""

OURS = "Our copy of the paper lacks this exhibit, so its content is our choice"
