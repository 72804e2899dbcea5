import { ref } from "vue";

/** The latest failure, shown until it is dismissed or the next action succeeds. */
export const notice = ref<string>();

export function showFailure(failure: unknown): void {
  notice.value = failure instanceof Error ? failure.message : String(failure);
}

export function dismissNotice(): void {
  notice.value = undefined;
}

/** Waits for something the user asked for, shows its failure if any, and tells if it worked. */
export async function attempt(action: Promise<unknown>): Promise<boolean> {
  try {
    await action;
    dismissNotice();
    return true;
  } catch (failure) {
    showFailure(failure);
    return false;
  }
}
