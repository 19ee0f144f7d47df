from cart import Cart
from shipping import rate


def checkout(prices):
    cart = Cart(prices)
    return cart.total("eu") + rate(len(prices))
