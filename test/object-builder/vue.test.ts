import { expect, test, vi } from "vitest";
import { computed, isRef, markRaw, reactive, readonly, ref, toRaw, unref, watch } from "vue";
import { builder } from "../../src/index.js";

test.each([
  ["ref", (step) => ref(step).value],
  ["reactive", (step) => reactive({ step }).step],
  ["a reactive array", (step) => reactive([step])[0]],
  ["a reactive Map", (step) => reactive(new Map()).set("key", step).get("key")],
  ["readonly", readonly],
  ["markRaw", markRaw],
  ["toRaw", toRaw],
  ["unref", unref],
])("a builder comes back from %s as it is", (_name, through) => {
  const step = builder().name("a");
  expect(through(step)).toBe(step);
  expect(isRef(step)).toBe(false);
  const built = through(step)
    .$if(true, (named) => named.age(1))
    .build();
  expect(built).toStrictEqual({ name: "a", age: 1 });
});

test("a ref notices each new builder, and only a new one", () => {
  const step = ref(builder());
  const fields = computed(() => step.value.build());
  const changed = vi.fn();
  watch(step, changed, { deep: true, flush: "sync" });

  const named = step.value.name("a");
  step.value = named;
  step.value = named;
  expect(fields.value).toStrictEqual({ name: "a" });
  expect(changed).toHaveBeenCalledTimes(1);
});
