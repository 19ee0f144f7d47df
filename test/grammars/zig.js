export default {
  project: `
    //- build.zig
    pub fn build(b: *std.Build) void {
        _ = b.addModule("taxes", .{ .root_source_file = b.path("src/tax.zig") });
    }
    //- src/tax.zig
    pub const limit = 10;

    /// The tax rate.
    pub fn rate(year: u32) u32 {
        return year + limit;
    }
    pub const Kind = enum { low, high };
    pub fn List(comptime T: type) type {
        return struct {
            first: T,
            pub fn total(self: @This()) u32 { return self.first; }
        };
    }
    //- src/Cart.zig
    const std = @import("std");
    const tax = @import("tax.zig");
    const Self = @This();
    size: u32,
    pub fn init(size: u32) Self {
        return .{ .size = size };
    }
    pub fn total(self: *Self) u32 {
        // rate is not used in this comment
        std.debug.print("rate", .{std.math.rate});
        return tax.rate(self.size) + tax.limit;
    }
    //- src/main.zig
    const Cart = @import("Cart.zig");
    const levy = @import("taxes").rate;
    const tax = @import("tax.zig");
    fn run(carts: []const Cart, list: tax.List(u8), unknown: anytype) !u32 {
        var made = try Cart.init(1);
        made.size = levy(2);
        for (carts) |one| _ = one.total();
        return made.total() + list.total() + unknown.total();
    }
    fn shadow(limit: u32) u32 {
        return limit;
    }
    test "adds up" {
        _ = shadow(1);
    }
  `,
  outlines: {
    'src/tax.zig': [
      'constant limit',
      'function rate',
      'enum Kind',
      'enumMember Kind.low',
      'enumMember Kind.high',
      'struct List',
      'field List.first',
      'method List.total',
    ],
    'src/Cart.zig': ['constant Self', 'field size', 'function init', 'function total'],
  },
  declarations: {
    'src/tax.zig:rate': {
      code: 'pub fn rate(year: u32) u32 {\n    return year + limit;\n}',
      signature: 'pub fn rate(year: u32) u32',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['src/tax.zig:limit', ['src/Cart.zig:11 read', 'src/tax.zig:1 declaration', 'src/tax.zig:5 read']],
    shadowing: ['shadow@limit', ['src/main.zig:10 declaration', 'src/main.zig:11 read']],
    'comments and strings': [
      'src/tax.zig:rate',
      [
        'src/Cart.zig:11 call',
        'src/main.zig:2 import',
        'src/main.zig:2 import',
        'src/main.zig:6 call',
        'src/tax.zig:4 declaration',
      ],
    ],
    'a file is a struct': [
      'src/Cart.zig:total',
      ['src/Cart.zig:8 declaration', 'src/main.zig:7 call', 'src/main.zig:8 call', 'src/main.zig:8 call unsure'],
    ],
    'a field of a file': [
      'src/Cart.zig:size',
      ['src/Cart.zig:4 declaration', 'src/Cart.zig:6 write', 'src/Cart.zig:11 read', 'src/main.zig:6 write'],
    ],
    'a generic type': [
      'List.total',
      ['src/main.zig:8 call', 'src/tax.zig:11 declaration', 'src/main.zig:8 call unsure'],
    ],
  },
  calls: {
    shadow: { callers: ['src/main.zig adds up'], callees: [] },
    'src/Cart.zig:total': { callers: ['src/main.zig run'], callees: ['src/tax.zig rate'] },
  },
  implementations: {},
  tests: { 'src/main.zig': ['adds up'] },
};
