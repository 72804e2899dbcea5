<script setup lang="ts">
import { useConnection, usePresence, useTopic } from "@patchbay/vue";
import { ref, useTemplateRef } from "vue";
import type { Message } from "../api";
import { displayName } from "../displayName";
import { showFailure } from "../notice";
import ChatMessage from "./ChatMessage.vue";
import DemoCard from "./DemoCard.vue";
import OnlineUsers from "./OnlineUsers.vue";
import TextForm from "./TextForm.vue";

const MESSAGES_KEPT = 200;

const { connection } = useConnection();
const { users: online } = usePresence("chat");
const messages = ref<Message[]>([]);
const log = useTemplateRef<HTMLElement>("log");

useTopic("chat", include, { onSync: () => loadHistory().catch(showFailure) });

async function loadHistory() {
  const stale = new Set(messages.value);
  const history = await connection.callWith("chat:history", { retries: 3 });
  // A server that has restarted numbers its messages anew, so those from before the gap must go.
  messages.value = messages.value.filter((message) => !stale.has(message));
  include(...history);
}

// A message said while the history is on its way can arrive in both.
function include(...arrived: Message[]) {
  const byId = new Map([...messages.value, ...arrived].map((message) => [message.id, message]));
  messages.value = [...byId.values()].sort((a, b) => a.id - b.id).slice(-MESSAGES_KEPT);
}

function say(text: string) {
  log.value?.scrollTo({ top: log.value.scrollHeight });
  return connection.call("chat:say", text);
}
</script>

<template>
  <DemoCard title="Chat" :summary="`${online.length} online`">
    <OnlineUsers :names="online" />
    <div ref="log" class="log" role="log" aria-label="Messages">
      <p v-if="messages.length === 0" class="empty">No messages yet. Say hello.</p>
      <div class="messages">
        <ChatMessage
          v-for="message in messages"
          :key="message.id"
          :message="message"
          :own="message.author === displayName"
        />
      </div>
    </div>
    <TextForm label="Your message" action="Send" :send="say" />
  </DemoCard>
</template>

<style scoped>
/* A reversed column scrolls from its end, so the newest message stays in view without a script. */
.log {
  display: flex;
  flex: 1;
  flex-direction: column-reverse;
  border-top: 1px solid var(--line);
  overflow-y: auto;
}

.messages {
  display: grid;
  gap: 0.7rem;
  padding-top: 0.9rem;
}
</style>
