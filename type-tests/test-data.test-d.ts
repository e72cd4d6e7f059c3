import { builder } from "stepchain";
import { expectType } from "tsd";
import { admin, copyOf, named, type Post, post, type User, user } from "../docs/examples/test-data.js";

declare const phone: string | undefined;

expectType<User>(user.build());
expectType<User>(admin.name("Eve").role("member").build());
expectType<User>(user.$ifDefined(phone, (step, given) => step.phone(given)).build());
expectType<User>(copyOf(user.build()).name("Bob").build());
expectType<Post>(post.title("Hello").author(admin.build()).build());
expectType<User[]>(named(admin.tags(["new"]), "Eve", "Bob"));

// @ts-expect-error: MissingFields<"title">
post.published(true).build();
// @ts-expect-error: Argument of type '"owner"' is not assignable
user.role("owner");
// @ts-expect-error: Property 'name' does not exist on type 'ObjectBuilder<User,
user.name("Eve").name("Bob");
// @ts-expect-error: Property 'name' is missing
named(user.name("Eve"), "Bob");
// @ts-expect-error: Types of property 'build' are incompatible
named(builder<User>().id(1), "Bob");
