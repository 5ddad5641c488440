import assert from "node:assert/strict";
import { test } from "node:test";
import { causeOf, withoutIcons } from "../src/text";

test("a file name makes no icon", () => {
  assert.equal(withoutIcons("$(check).param"), "\\$(check).param");
});

test("a message makes no link", () => {
  assert.equal(causeOf(new Error("m[1](command:x)")), "m[1] (command:x)");
});
