<script setup lang="ts">
import { ref, shallowRef } from "vue";
import { Cancelled, startTask, status } from "../connection";
import { dismissNotice, showFailure } from "../notice";
import DemoCard from "./DemoCard.vue";

const pages = ref(100);
const progress = ref({ done: 0, total: 1 });
const summary = ref("A long job on the server");
const running = shallowRef<{ cancel: () => void }>();

async function build() {
  dismissNotice();
  progress.value = { done: 0, total: pages.value };
  summary.value = "Starting…";
  const task = startTask("report:build", { pages: pages.value }, (reported) => {
    progress.value = reported;
    summary.value = `Page ${reported.done} of ${reported.total}`;
  });
  running.value = task;
  try {
    const report = await task.reply;
    summary.value = `Finished ${report.pages} ${report.pages === 1 ? "page" : "pages"}`;
  } catch (failure) {
    if (failure instanceof Cancelled) {
      summary.value = `Cancelled at page ${progress.value.done}`;
    } else {
      summary.value = "Failed";
      showFailure(failure);
    }
  } finally {
    running.value = undefined;
  }
}
</script>

<template>
  <DemoCard title="Report" :summary="summary">
    <progress :value="progress.done" :max="progress.total" aria-label="Pages built" />
    <form @submit.prevent="build">
      <label>
        Pages
        <input v-model="pages" class="field" type="number" min="1" max="500" required />
      </label>
      <button class="button" type="button" :disabled="!running" @click="running?.cancel()">
        Cancel
      </button>
      <button class="button primary" :disabled="!!running || status !== 'connected'">Build</button>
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
