<script setup lang="ts">
import { useCall, useConnection } from "@patchbay/vue";
import { computed, ref, watch } from "vue";
import { dismissNotice, showFailure } from "../notice";
import DemoCard from "./DemoCard.vue";

const { status } = useConnection();
// SSE carries no progress, which would otherwise put the time-out off.
const { execute, cancel, pending, progress, data, error } = useCall("report:build", {
  timeout: 60_000,
});
const pages = ref(100);

const summary = computed(() => {
  if (pending.value) {
    return progress.value ? `Page ${progress.value.done} of ${progress.value.total}` : "Building…";
  }
  if (error.value?.kind === "cancelled") {
    return progress.value ? `Cancelled at page ${progress.value.done}` : "Cancelled";
  }
  if (error.value) {
    return "Failed";
  }
  const built = data.value?.pages;
  return built ? `Finished ${built} ${built === 1 ? "page" : "pages"}` : "A long job on the server";
});

const bar = computed(() => {
  const finished = pending.value || error.value ? 0 : (data.value?.pages ?? 0);
  return progress.value ?? { done: finished, total: finished || 1 };
});

watch(error, (failure) => {
  if (failure && failure.kind !== "cancelled") {
    showFailure(failure);
  }
});

function build() {
  dismissNotice();
  void execute({ pages: pages.value });
}
</script>

<template>
  <DemoCard title="Report" :summary="summary">
    <progress :value="bar.done" :max="bar.total" aria-label="Pages built" />
    <form @submit.prevent="build">
      <label>
        Pages
        <input v-model="pages" class="field" type="number" min="1" max="500" required />
      </label>
      <button class="button" type="button" :disabled="!pending" @click="cancel">Cancel</button>
      <button class="button primary" :disabled="pending || status !== 'connected'">Build</button>
    </form>
  </DemoCard>
</template>

<style scoped>
form,
label {
  display: flex;
  align-items: center;
  gap: 0.5rem;
}

form {
  flex-wrap: wrap;
}

label {
  flex: 1;
  color: var(--muted);
}

input {
  width: 4.5rem;
  padding: 0 0.25rem 0 0.6rem;
  color: var(--text);
}

progress {
  width: 100%;
  height: 0.65rem;
  border: 0;
  border-radius: 1rem;
  background: var(--inset);
  overflow: hidden;
  appearance: none;
}

progress::-webkit-progress-bar {
  background: none;
}

progress::-webkit-progress-value {
  border-radius: 1rem;
  background: linear-gradient(90deg, var(--accent), #22b8cf);
}

progress::-moz-progress-bar {
  border-radius: 1rem;
  background: linear-gradient(90deg, var(--accent), #22b8cf);
}
</style>
