from checkout import checkout


def test_checkout():
    assert checkout([8]) == 14
