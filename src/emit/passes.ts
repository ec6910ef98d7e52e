type With<State, Added> = State & (Added extends object ? Added : unknown);

/**
 * A list of passes that can be left and taken up again. Each pass names what it needs in its
 * parameter, and returns what it adds for those after it, so a wrong order does not compile.
 */
export class Passes<Input extends object, State extends Input = Input> {
  readonly #passes: readonly ((state: State) => object | void)[];

  constructor(passes: readonly ((state: State) => object | void)[] = []) {
    this.#passes = passes;
  }

  add<Added extends object | void>(
    pass: (state: State) => Added,
  ): Passes<Input, With<State, Added>> {
    return new Passes<Input, With<State, Added>>([...this.#passes, pass]);
  }

  /** Gives a function that runs them. If a pass throws, the next call starts with that pass. */
  start(input: Input): () => State {
    const state = input as State;
    let next = 0;
    return () => {
      for (; next < this.#passes.length; next++) Object.assign(state, this.#passes[next](state));
      return state;
    };
  }
}
