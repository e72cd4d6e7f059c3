// A factory for test data. A test names the fields that it is about, and the rest have defaults.
import { builder, type ObjectBuilder } from "stepchain";

export interface User {
  id: number;
  name: string;
  email: string;
  role: "admin" | "member";
  tags: string[];
  phone?: string;
}

export interface Post {
  title: string;
  author: User;
  published: boolean;
}

let lastId = 0;

/** The function runs at each `build()`, so each user has the next id and an array of its own. */
export const user = builder<User>().$defaults(() => {
  const id = ++lastId;
  return { id, name: "Ada", email: `user${id}@example.com`, role: "member", tags: [] };
});

/** Later defaults win, so one factory can be made from another. */
export const admin = user.$defaults({ role: "admin" });

/** `title` has no default, so each test must set it. */
export const post = builder<Post>().$defaults(() => ({ author: user.build(), published: false }));

/** Starts from a user that exists, and leaves that one as it is. */
export const copyOf = (existing: User) => builder<User>().$defaults(existing);

/** Takes any builder of users that lacks no more than a name. */
export function named(start: ObjectBuilder<User, "name">, ...names: string[]): User[] {
  return names.map((name) => start.name(name).build());
}
