def rate(parcels):
    return 4 * parcels
