<script setup lang="ts">
import { useConnection } from "@patchbay/vue";
import { ref, watch } from "vue";
import { chosenDialect, DIALECTS, rememberDialect } from "../dialects";

const { connection } = useConnection();
const chosen = ref(chosenDialect());

// The other components keep their subscriptions, and reload as after any gap.
watch(chosen, (name) => {
  rememberDialect(name);
  void connection.connect({ dialect: DIALECTS[name].dialect });
});
</script>

<template>
  <label>
    <select v-model="chosen" aria-label="Dialect">
      <option v-for="({ label }, name) in DIALECTS" :key="name" :value="name">{{ label }}</option>
    </select>
  </label>
</template>

<style scoped>
label {
  position: relative;
}

/* The select covers the whole pill, so that any part of it opens the list. */
select {
  align-self: stretch;
  margin: 0 -0.9rem;
  padding: 0 2rem 0 0.9rem;
  border: 0;
  border-radius: inherit;
  background: var(--surface);
  color: inherit;
  font: inherit;
  cursor: pointer;
  appearance: none;
}

label::after {
  position: absolute;
  right: 0.95rem;
  width: 0.42rem;
  height: 0.42rem;
  border: solid var(--muted);
  border-width: 0 2px 2px 0;
  transform: translateY(-25%) rotate(45deg);
  content: "";
  pointer-events: none;
}
</style>
