import { expect, test } from "vitest";
import { admin, copyOf, named, post, user } from "../../docs/examples/test-data.js";

test("each user has the next id, and an array of its own", () => {
  const [first, second] = [user.build(), user.name("Eve").build()];
  const id = first.id + 1;
  const email = `user${id}@example.com`;
  expect(second).toStrictEqual({ id, name: "Eve", email, role: "member", tags: [] });
  expect(second.tags).not.toBe(first.tags);
});

test("factories build on each other", () => {
  const [eve, bob] = named(admin, "Eve", "Bob");
  expect(eve).toMatchObject({ name: "Eve", role: "admin" });
  expect(bob).toMatchObject({ name: "Bob", role: "admin", id: eve.id + 1 });
  expect(post.title("Hello").build()).toMatchObject({ title: "Hello", author: { id: bob.id + 1 } });
});

test("a copy differs by what is set, and leaves the original", () => {
  const original = user.phone("1").build();
  expect(copyOf(original).name("Bob").build()).toStrictEqual({ ...original, name: "Bob" });
  expect(original.name).toBe("Ada");
});
