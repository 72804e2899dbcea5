<script setup lang="ts">
import { useConnection } from "@patchbay/vue";
import { displayName } from "../displayName";
import DialectSwitch from "./DialectSwitch.vue";
import UserAvatar from "./UserAvatar.vue";

const STATUS_LABELS = {
  idle: "Not connected",
  connecting: "Connecting…",
  connected: "Connected",
  reconnecting: "Reconnecting…",
  disconnected: "Disconnected",
};

const { status } = useConnection();
</script>

<template>
  <header>
    <div class="brand">
      <img src="/logo.svg" alt="" width="46" height="46" />
      <div>
        <h1>Patchbay</h1>
        <p class="hint">
          <a href="/" target="_blank" rel="noopener">Open a second tab</a> and watch both keep up.
        </p>
      </div>
    </div>
    <p class="pill you">
      <UserAvatar :name="displayName" />
      <span>{{ displayName }}</span>
    </p>
    <DialectSwitch class="pill" />
    <p class="pill status" :class="status" role="status" aria-label="Connection">
      {{ STATUS_LABELS[status] }}
    </p>
  </header>
</template>

<style scoped>
header,
.brand,
.pill {
  display: flex;
  align-items: center;
}

header {
  flex-wrap: wrap;
  gap: 0.75rem 0.5rem;
}

.brand {
  flex: 1 1 22rem;
  gap: 0.9rem;
}

h1 {
  font-size: 1.45rem;
  letter-spacing: -0.02em;
  line-height: 1.2;
}

.hint {
  color: var(--muted);
}

.pill {
  gap: 0.5rem;
  min-height: 2.4rem;
  padding: 0 0.9rem;
  border: 1px solid var(--line);
  border-radius: 1.2rem;
  background: var(--surface);
  font-size: 0.93rem;
  font-weight: 500;
  overflow-wrap: anywhere;
}

.you {
  padding-left: 0.35rem;
}

.status {
  color: var(--warning);
}

.status.connected {
  color: var(--good);
}

.status.disconnected {
  color: var(--bad);
}

.status::before {
  width: 0.5rem;
  height: 0.5rem;
  border-radius: 50%;
  background: currentColor;
  box-shadow: 0 0 0 3px color-mix(in srgb, currentColor 20%, transparent);
  content: "";
}
</style>
