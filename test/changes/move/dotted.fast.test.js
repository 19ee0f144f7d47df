import { expect, test } from 'vitest';
import { doubts, moved, refused } from '../../support/moves.js';
import { session } from '../../support/session.js';

const RUN = 'python3 main.py';

const SHOP = `
  //- pyproject.toml
  [project.scripts]
  rate = "shop.tax:rate"
  //- README.md
  Call \`shop.tax.rate\` for the tax.
  //- shop/__init__.py
  from .tax import rate
  //- shop/util.py
  def half(n):
      return n / 2
  //- shop/tax.py
  """Taxes."""

  from __future__ import annotations

  import functools
  import math
  from typing import TYPE_CHECKING

  from . import util
  from .util import half

  if TYPE_CHECKING:
      from shop.cart import Cart

  __all__ = ["rate", "lowest"]


  # The rate.
  @functools.cache
  def rate(cart: Cart | None = None):
      return half(math.pi)


  def lowest():
      return util.half(1)
  //- shop/cart.py
  from . import tax, util
  from .tax import (
      lowest,
      rate as r,
  )


  class Cart:
      total = tax.rate() + r() + lowest() + util.half(2)
  //- main.py
  import shop.tax
  import shop.tax as t
  from unittest import mock
  from shop import cart, tax
  from shop.tax import *

  with mock.patch("shop.tax.math") as fake:
      fake.pi = 4
      print(shop.tax.rate(), t.rate(), tax.lowest(), rate(), shop.rate(), cart.Cart.total)
`;

test('every form of import follows a module', async (context) => {
  const lsap = await session(context, SHOP);
  expect(await moved(lsap, { path: 'shop/tax.py', to: 'shop/money/vat.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- README.md
    Call \`shop.money.vat.rate\` for the tax.
    //- main.py
    import shop.money.vat
    import shop.money.vat as t
    from unittest import mock
    from shop import cart
    from shop.money import vat
    from shop.money.vat import *

    with mock.patch("shop.money.vat.math") as fake:
        fake.pi = 4
        print(shop.money.vat.rate(), t.rate(), vat.lowest(), rate(), shop.rate(), cart.Cart.total)
    //- pyproject.toml
    [project.scripts]
    rate = "shop.money.vat:rate"
    //- shop/__init__.py
    from .money.vat import rate
    //- shop/cart.py
    from . import util
    from .money import vat
    from .money.vat import (
        lowest,
        rate as r,
    )


    class Cart:
        total = vat.rate() + r() + lowest() + util.half(2)
    //- shop/money/__init__.py
    //- shop/money/vat.py
    """Taxes."""

    from __future__ import annotations

    import functools
    import math
    from typing import TYPE_CHECKING

    from .. import util
    from ..util import half

    if TYPE_CHECKING:
        from shop.cart import Cart

    __all__ = ["rate", "lowest"]


    # The rate.
    @functools.cache
    def rate(cart: Cart | None = None):
        return half(math.pi)


    def lowest():
        return util.half(1)
    //- shop/tax.py is gone
    "
  `);
  expect(await moved(lsap, { path: 'shop', to: 'store' }, RUN)).toMatchInlineSnapshot(`
    "
    //- README.md
    Call \`store.tax.rate\` for the tax.
    //- main.py
    import store.tax
    import store.tax as t
    from unittest import mock
    from store import cart, tax
    from store.tax import *

    with mock.patch("store.tax.math") as fake:
        fake.pi = 4
        print(store.tax.rate(), t.rate(), tax.lowest(), rate(), store.rate(), cart.Cart.total)
    //- pyproject.toml
    [project.scripts]
    rate = "store.tax:rate"
    //- shop/tax.py is gone
    //- store/__init__.py is shop/__init__.py
    //- store/cart.py is shop/cart.py
    //- store/tax.py
    """Taxes."""

    from __future__ import annotations

    import functools
    import math
    from typing import TYPE_CHECKING

    from . import util
    from .util import half

    if TYPE_CHECKING:
        from store.cart import Cart

    __all__ = ["rate", "lowest"]


    # The rate.
    @functools.cache
    def rate(cart: Cart | None = None):
        return half(math.pi)


    def lowest():
        return util.half(1)
    //- store/util.py is shop/util.py
    "
  `);
  expect(await moved(lsap, { path: 'shop/util.py', to: 'helpers.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- helpers.py is shop/util.py
    //- shop/cart.py
    from . import tax
    import helpers
    from .tax import (
        lowest,
        rate as r,
    )


    class Cart:
        total = tax.rate() + r() + lowest() + helpers.half(2)
    //- shop/tax.py
    """Taxes."""

    from __future__ import annotations

    import functools
    import math
    from typing import TYPE_CHECKING

    import helpers
    from helpers import half

    if TYPE_CHECKING:
        from shop.cart import Cart

    __all__ = ["rate", "lowest"]


    # The rate.
    @functools.cache
    def rate(cart: Cart | None = None):
        return half(math.pi)


    def lowest():
        return helpers.half(1)
    "
  `);
});

test('a function takes its comment, decorator and imports along, and all users follow', async (context) => {
  const lsap = await session(context, SHOP);
  expect(await moved(lsap, { locate: 'shop/tax.py:rate', to: 'shop/rates.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- README.md
    Call \`shop.rates.rate\` for the tax.
    //- main.py
    import shop.rates
    from unittest import mock
    from shop import cart, rates, tax
    from shop.tax import *
    from shop.rates import rate

    with mock.patch("shop.rates.math") as fake:
        fake.pi = 4
        print(shop.rates.rate(), rates.rate(), tax.lowest(), rate(), shop.rate(), cart.Cart.total)
    //- pyproject.toml
    [project.scripts]
    rate = "shop.rates:rate"
    //- shop/__init__.py
    from .rates import rate
    //- shop/cart.py
    from . import rates, util
    from .tax import (
        lowest,
    )
    from .rates import rate as r


    class Cart:
        total = rates.rate() + r() + lowest() + util.half(2)
    //- shop/rates.py
    from __future__ import annotations

    import functools
    import math
    from typing import TYPE_CHECKING
    from .util import half

    if TYPE_CHECKING:
        from shop.cart import Cart


    # The rate.
    @functools.cache
    def rate(cart: Cart | None = None):
        return half(math.pi)
    //- shop/tax.py
    """Taxes."""

    from __future__ import annotations

    from . import util

    __all__ = ["lowest"]


    def lowest():
        return util.half(1)
    "
  `);
  expect(await moved(lsap, { locate: 'shop/tax.py:lowest', to: 'shop/util.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- main.py
    import shop.tax
    import shop.tax as t
    from unittest import mock
    from shop import cart, util
    from shop.tax import *

    with mock.patch("shop.tax.math") as fake:
        fake.pi = 4
        print(shop.tax.rate(), t.rate(), util.lowest(), rate(), shop.rate(), cart.Cart.total)
    //- shop/cart.py
    from . import tax, util
    from .tax import (
        rate as r,
    )
    from .util import lowest


    class Cart:
        total = tax.rate() + r() + lowest() + util.half(2)
    //- shop/tax.py
    """Taxes."""

    from __future__ import annotations

    import functools
    import math
    from typing import TYPE_CHECKING

    from .util import half

    if TYPE_CHECKING:
        from shop.cart import Cart

    __all__ = ["rate"]


    # The rate.
    @functools.cache
    def rate(cart: Cart | None = None):
        return half(math.pi)
    //- shop/util.py
    def half(n):
        return n / 2


    def lowest():
        return half(1)
    "
  `);
});

test('a top-level module keeps its old name where the new one is taken', async (context) => {
  const lsap = await session(context, {
    'tax.py': 'def rate():\r\n    return 1\r\n',
    'cart.py': 'import os, tax\r\n\r\ntotal = tax.rate()\r\n',
    'main.py': 'import cart\nimport tax\n\nvat = tax.rate()\nprint(vat, cart.total)\n',
    '__pycache__/tax.pyc': '\0',
  });
  expect(await moved(lsap, { path: 'tax.py', to: 'vat.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- cart.py
    import os<CR>
    import vat<CR>
    <CR>
    total = vat.rate()<CR>
    //- main.py
    import cart
    import vat as tax

    vat = tax.rate()
    print(vat, cart.total)
    //- vat.py is tax.py
    "
  `);
  expect(await moved(lsap, { locate: 'cart.py:total', to: 'sums.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- cart.py
    import os<CR>
    //- main.py
    import sums
    import tax

    vat = tax.rate()
    print(vat, sums.total)
    //- sums.py
    import tax<CR>
    <CR>
    <CR>
    total = tax.rate()<CR>
    "
  `);
});

test('a package goes on offering what its own file gives away', async (context) => {
  const lsap = await session(context, {
    'shop/__init__.py': '"""A shop."""\n\n\ndef rate():\n    return 1\n',
    'main.py': 'import shop\nprint(shop.rate())\n',
  });
  expect(await moved(lsap, { locate: 'shop/__init__.py:rate', to: 'shop/money/tax.py' }, RUN)).toMatchInlineSnapshot(`
    "
    //- shop/__init__.py
    """A shop."""


    from shop.money.tax import rate
    //- shop/money/__init__.py
    //- shop/money/tax.py
    def rate():
        return 1
    "
  `);
});

test('clashes, shared state and cycles that fail on loading are refused', async (context) => {
  const lsap = await session(
    context,
    `
    //- a.py
    count = 0
    def bump():
        global count
        count += 1
    def read():
        return count
    def helper():
        return 1
    def middle():
        return helper()
    def top():
        return middle()
    try:
        speed = 1
    except ImportError:
        speed = 2
    //- b.py
    helper = 2
    //- pkg/__init__.py
    from c import value
    //- pkg/other.py
    //- c.py
    from d import seed
    value = seed
    //- d.py
    seed = 1
    `,
  );
  const to = (name, file) => refused(lsap, { locate: `a.py:${name}`, to: file });
  expect(await to('bump', 'n.py')).toMatch('count is assigned at a.py:4');
  expect(await to('read', 'n.py')).toMatch('would keep its first value');
  expect(await to('middle', 'n.py')).toMatch(
    'in the import cycle a.py -> n.py -> a.py, n.py would use helper before it is defined',
  );
  expect(await to('helper', 'b.py')).toMatch('helper would clash with the helper at b.py:1');
  expect(await to('speed', 'n.py')).toMatch('inside another statement');
  expect(await refused(lsap, { path: 'd.py', to: 'pkg/d.py' })).toMatch('would fail at load time');
  expect(await refused(lsap, { path: 'd.py', to: 'my-d.py' })).toMatch('No import could name');
  expect(await refused(lsap, { path: 'd.py', to: 'pkg.py' })).toMatch('has the same module name');
  expect(await refused(lsap, { path: 'pkg/__init__.py', to: 'pkg/core.py' })).toMatch('Move the folder instead');
});

test('patches, computed names and registrations need force', async (context) => {
  const lsap = await session(
    context,
    `
    //- shop/__init__.py
    //- shop/tax.py
    from web import app
    def fetch():
        return __file__
    def rate():
        return fetch()
    @app.route("/")
    def page():
        return 1
    //- test_tax.py
    import importlib
    from unittest.mock import patch
    patch("shop.tax.fetch")
    importlib.import_module(f"shop.{name}")
    `,
  );
  expect(await doubts(lsap, { locate: 'shop/tax.py:rate', to: 'shop/rates.py' })).toMatchInlineSnapshot(`
    [
      "test_tax.py:3 this replaces a name in the old module, where the moved code would not look for it",
    ]
  `);
  expect(await doubts(lsap, { locate: 'shop/tax.py:page', to: 'shop/pages.py' })).toMatchInlineSnapshot(`
    [
      "shop/tax.py:6 loading shop/tax.py would no longer run this code",
    ]
  `);
  expect(await doubts(lsap, { path: 'shop/tax.py', to: 'shop/money/tax.py' })).toMatchInlineSnapshot(`
    [
      "shop/tax.py:3 the code works from the path of its own file, which changes",
      "test_tax.py:4 this string may lead to the module under its old name",
    ]
  `);
});

test('a package lists its submodules under their new names', async (context) => {
  const lsap = await session(context, {
    'shop/__init__.py': '__all__ = ["tax"]\n',
    'shop/tax.py': 'from typing import TypeVar\n\nT = TypeVar("T", bound="Rate")\n\n\nclass Rate: ...\n',
    'main.py': 'from shop import *\n',
  });
  expect(await moved(lsap, { path: 'shop/tax.py', to: 'shop/vat.py' }, RUN)).toMatch('__all__ = ["vat"]');
  expect(await moved(lsap, { locate: 'shop/tax.py:Rate', to: 'shop/vat.py' }, RUN)).toMatch(
    'from shop.vat import Rate',
  );
});

test('a module that is enumerated or mirrored at run time needs force', async (context) => {
  const lsap = await session(context, {
    'shop/__init__.py': '',
    'shop/tax.py': 'def rate(): ...\n',
    'shop/steps.py': 'def pay(): ...\n',
    'mirror/__init__.py': '',
    'main.py': 'import shop.steps as steps\nimport mirror.tax\nprint(vars(steps))\n',
  });
  expect(await doubts(lsap, { locate: 'shop/tax.py:rate', to: 'shop/steps.py' })).toEqual([
    expect.stringMatching(/^main.py:3 this goes through all names/),
  ]);
  expect(await doubts(lsap, { path: 'shop/tax.py', to: 'shop/vat.py' })).toEqual([
    expect.stringMatching(/^main.py:2 lsap cannot find this module/),
  ]);
});

test('a symbol needs force to go to a module that nothing loads, and that needs another library', async (context) => {
  const lsap = await session(context, {
    'tax.py': 'def rate(): pass\n',
    'shop.py': 'from tax import rate\nrate()\n',
    'plugin.py': 'import mypy\n',
    'spare.py': 'import json\n',
  });
  const tried = (to) => lsap.ask('move', { locate: 'tax.py:rate', to, dry_run: true });
  expect((await tried('plugin.py')).risks).toEqual(['At plugin.py:1, loading shop.py would now need mypy.']);
  expect((await tried('spare.py')).risks).toEqual([]);
});
