// Names that are reached through packages and namespaces.
import { test } from 'vitest';
import { checkReferences } from '../support/check.js';

const cases = {
  "PHP: a path is relative to the file's namespace": `
    //- a.php
    <?php namespace App\\Models;
    class «User» {}
    //- b.php
    <?php namespace App;
    new Models\\‹User›(); new \\App\\Models\\‹User›(); new \\Models\\User(); new App\\Models\\User();
    //- c.php
    <?php namespace App\\Models\\Admin;
    new User();
    //- d.php
    <?php namespace Other;
    use App\\Models;
    class App {}
    new Models\\‹User›();
  `,
  'PHP: a class at the root needs its backslash': `
    //- a.php
    <?php class «Clock» {}
    //- b.php
    <?php namespace App;
    class Clock {}
    new Clock(); new \\‹Clock›();
    //- c.php
    <?php namespace Blocks { new Clock(); }
    namespace Importing { use ‹Clock›; new ‹Clock›(); }
  `,
  'PHP: a function at the root does not': `
    //- a.php
    <?php function «now»() {}
    //- b.php
    <?php namespace App\\Jobs;
    ‹now›();
    //- c.php
    <?php namespace App;
    function now() {}
    now(); \\‹now›();
  `,
  'C#: a path may start in any enclosing namespace': `
    //- a.cs
    namespace App.Models;
    class «User» {}
    //- b.cs
    namespace App.Web { class Page { Models.‹User› a; global::Models.User b; } }
    //- c.cs
    namespace App.Jobs;
    using Models;
    class Job { ‹User› a; }
    //- d.cs
    namespace Other;
    class Page { Models.User a; App.Models.‹User› b; }
  `,
  'C#: a global using holds in its own project': `
    //- app/app.csproj
    <Project />
    //- app/usings.cs
    global using System;
    global using App.Models;
    global using ‹Person› = App.Models.‹User›;
    //- app/user.cs
    namespace App.Models;
    class «User» {}
    //- app/web/page.cs
    namespace Web;
    class Page { ‹User› a; ‹Person› b; }
    //- tool/tool.csproj
    <Project />
    //- tool/tool.cs
    class Tool { User a; Person b; }
  `,
  'C#: an attribute without its suffix': `
    //- a.cs
    namespace App;
    class «AuditAttribute» : System.Attribute {}
    //- b.cs
    namespace App;
    class Audit {}
    [‹Audit›] class A { [App.‹Audit›(1)] Audit a; [‹AuditAttribute›] int b; }
  `,
  'Java: a package does not see into its parent': `
    //- a/List.java
    package a;
    public class «List» {}
    //- a/b/Use.java
    package a.b;
    import java.util.*;
    class Use { List library; a.‹List› own; }
  `,
  "Kotlin: a package does not see into its parent, and a value does not hide an import's path": `
    //- a.kt
    package shop
    fun «rate»() = 1
    //- b.kt
    package shop.web
    val a = rate()
    //- c.kt
    package other
    import shop.‹rate›
    val shop = ‹rate›()
  `,
  'Kotlin: an imported extension': `
    //- a.kt
    package k
    class Cart
    fun Cart.«ext»() = 1
    //- b.kt
    package m
    import k.Cart
    import k.‹ext›
    fun run(cart: Cart) = cart.‹ext›()
    //- c.kt
    package m
    import k.‹ext› as ‹other›
    fun more(cart: k.Cart) = cart.‹other›()
  `,
  'Ruby: a class that is declared by its path in another class': `
    //- a.rb
    class Outer
      def make = ‹Inner›.new
    end
    //- b.rb
    class Outer::«Inner»
    end
    //- c.rb
    Outer::‹Inner›.new
    Inner.new
    class Outer
      class ‹Inner›; end
    end
  `,
  'Ruby: a module that is declared by its path': `
    //- a.rb
    module Shop; end
    module Shop::«Counts»
      def count; end
    end
    //- b.rb
    class Cart
      include Shop::‹Counts›
      include ::Counts
    end
  `,
};

test.for(Object.entries(cases))('%s', ([, project], context) => checkReferences(context, project));
