from tax import rate


class Cart:
    def __init__(self, prices):
        self.prices = prices

    def total(self, region):
        return sum(self.prices) * (1 + rate(region))
