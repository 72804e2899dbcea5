<script setup lang="ts">
import { useConnection } from "@patchbay/vue";
import { dismissNotice, notice, showFailure } from "../notice";

const { connection } = useConnection();

connection.onError(showFailure);
// A failure that the connection retries needs no more than the status in the header.
connection.onState(({ status, error }) => {
  if (status === "disconnected" && error) {
    showFailure(error);
  }
});
</script>

<template>
  <div v-if="notice" class="notice">
    <p role="alert">{{ notice }}</p>
    <button class="icon-button" aria-label="Dismiss" @click="dismissNotice">×</button>
  </div>
</template>

<style scoped>
.notice {
  position: fixed;
  inset: 1rem 1rem auto;
  display: flex;
  align-items: center;
  gap: 0.75rem;
  width: fit-content;
  margin: 0 auto;
  padding: 0.45rem 0.45rem 0.45rem 1rem;
  border: 1px solid var(--bad);
  border-radius: 0.8rem;
  background: color-mix(in srgb, var(--bad) 8%, var(--surface));
  box-shadow: var(--shadow);
  color: var(--bad);
  font-weight: 500;
  overflow-wrap: anywhere;
}
</style>
