import { SchematicsException, strings } from '@angular-devkit/schematics';

/** The names in a feature's files, here for `price-alerts`. */
export interface FeatureNames {
  /** `price-alerts` */
  readonly file: string;
  /** `priceAlerts` */
  readonly constant: string;
  /** `PriceAlert` */
  readonly entity: string;
  /** `providePriceAlerts` */
  readonly provider: string;
}

/** The words of JavaScript, and the names that the templates need for themselves. */
const TAKEN = `
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield
  collection describe expect it provideEntityFeature provideStore sample setUp testBackend testFeed
`.split(/\s+/);

export function featureNames(name: string): FeatureNames {
  if (!/^[a-z][a-z\d]*([-_][a-z\d]+)*$/i.test(name)) {
    throw new SchematicsException(
      `ngrx-live: "${name}" cannot name a feature. Start with a letter, and use letters, digits and dashes, as in "price-alerts".`,
    );
  }
  const file = strings.dasherize(name);
  const names = {
    file,
    constant: strings.camelize(file),
    entity: strings.classify(singular(file)),
    provider: `provide${strings.classify(file)}`,
  };
  const taken = Object.values(names).find((word) => TAKEN.includes(word));
  if (taken) {
    throw new SchematicsException(
      `ngrx-live: "${name}" cannot name a feature, as its code needs the word "${taken}". Try the plural.`,
    );
  }
  return names;
}

/** Regular English only. A wrong guess is one rename away. */
function singular(plural: string): string {
  const rules: [RegExp, string][] = [
    [/(news|series)$/, '$1'],
    [/(cook|mov)ies$/, '$1ie'],
    [/(..)ies$/, '$1y'],
    [/(ss|sh|[^a]ch|x|status|bus)es$/, '$1'],
    [/([^sui-])s$/, '$1'],
  ];
  const rule = rules.find(([pattern]) => pattern.test(plural));
  return rule ? plural.replace(...rule) : plural;
}
