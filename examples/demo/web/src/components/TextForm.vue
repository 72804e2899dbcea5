<script setup lang="ts">
import { useConnection } from "@patchbay/vue";
import { ref } from "vue";
import { attempt } from "../notice";

const { send } = defineProps<{
  label: string;
  action: string;
  send: (text: string) => Promise<unknown>;
}>();

const { status } = useConnection();
const draft = ref("");

// The server is left to judge the text, which lets the demo show what a refusal looks like.
async function submit() {
  const text = draft.value;
  draft.value = "";
  const accepted = await attempt(send(text));
  if (!accepted) {
    draft.value ||= text;
  }
}
</script>

<template>
  <form @submit.prevent="submit">
    <input
      v-model="draft"
      class="field"
      :aria-label="label"
      :placeholder="label"
      autocomplete="off"
    />
    <!-- What is sent while reconnecting waits in the connection's queue. -->
    <button class="button primary" :disabled="status === 'disconnected'">{{ action }}</button>
  </form>
</template>

<style scoped>
form {
  display: flex;
  gap: 0.5rem;
}

input {
  flex: 1;
}
</style>
