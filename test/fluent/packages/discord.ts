import assert from "node:assert/strict";
import { SlashCommandBuilder, type SlashCommandStringOption } from "@discordjs/builders";
import { fluent } from "stepchain";

// A command needs a name and a description. Adding an option changes the builder's declared type.
const command = fluent(SlashCommandBuilder, "(setName & setDescription & addStringOption*) toJSON");
const text = (option: SlashCommandStringOption) => option.setName("text").setDescription("What");

const json = command().setName("echo").addStringOption(text).setDescription("Repeats").toJSON();
assert.deepEqual([json.name, json.options?.length], ["echo", 1]);

// @ts-expect-error: Property 'toJSON' does not exist on type 'Step<
assert.throws(() => command().setName("echo").addStringOption(text).toJSON(), { call: "toJSON" });
