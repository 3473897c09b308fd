/** What the user asks of the fuser. Plain data, which every host hands on as it is. */
export interface FusionSettings {
  /** Also fuse chains of Array methods and Iterator Helpers. */
  readonly native?: boolean;
}

/** The settings among a host's options. */
export function settingsIn({ native }: FusionSettings): FusionSettings {
  return { native };
}
