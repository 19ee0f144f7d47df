def rate(region):
    """The tax rate of a region, as a fraction."""
    return 0.25 if region == "eu" else 0.0
