/** The global function that a recording bundle calls with the ID of each condition that holds. */
export const recorderName = '__utsConditionHeld';
