// The page's own state. `Api` is derived from the service's schemas. Only tsc reads this file.

type Break = Api.Break & { name: string };
type Day = Api.PlannedDay;
type Stop = Api.Stop;
type Visit = Stop & { id: string };
type Skipped = Api.Skipped;
type Remedy = Api.Remedy;
type Result = Api.Result;
type Job = Api.Job;
type Share = Api.Share;
type Catalog = Api.CatalogSummary & { places?: Place[]; hotels?: Place[]; notes?: string[] };
type With<Base, Own> = Omit<Base, keyof Own> & Own;

interface Spot {
  id: string;
  name?: string;
  lat?: number | null;
  lon?: number | null;
}

/** A catalog's row, a request's place or a result's. */
type Place = With<
  Partial<Api.FoundPlace>,
  Spot &
    Partial<Pick<Stop, "cost" | "rating" | "note" | "url" | "metadata">> & {
      kind?: string;
      meal?: string | string[] | null;
      after?: string[];
    }
>;

type DayRequest = With<Api.Day, { from?: string | Spot; to?: string | Spot }>;

/** A request, with every place as an object. */
type Trip = With<
  Api.Request,
  {
    hotel?: string | Spot;
    hotels?: (string | Spot)[];
    places: Place[];
    days?: number | DayRequest[];
    breaks?: Break[];
    pace?: string | null;
    weekday?: string;
    coverage?: string;
    travel?: { mode?: string };
    weights?: Record<string, number>;
    solver?: With<Api.Solver, { algorithm?: string }>;
  }
>;

/** `pointer` is a JSON Pointer into the request, but with a place's id where its index would be. */
interface Fault {
  pointer: string;
  detail: string;
}

interface RecentTrip {
  key: string;
  /** Its latest jobs, the current one last. */
  jobs: string[];
  sharedJob?: string;
  name: string;
  trip: Trip;
  /** How many places its plan visits. */
  visited?: number;
}

/** What a search box holds, and what was found for it. */
interface Search {
  query: string;
  tag: string;
  places: Place[] | null;
  advice: string;
}

type Dialog =
  | { kind: "place"; place: Place; isNew: boolean; faults: Fault[] }
  | { kind: "day"; number: number; day: DayRequest; faults: Fault[] }
  | { kind: "share"; share: Share | null; isLoaded: boolean; message: string }
  | { kind: "export"; message: string }
  | { kind: "trips" };

interface State {
  settings: {
    tile_url: string;
    tile_attribution: string;
    day_colours: string[];
    defaults?: Defaults;
  };
  isReady: boolean;
  view: "trip" | "places" | "plan";
  catalogs: Catalog[];
  brokenCatalogs: { name: string; detail: string }[];
  catalog: Catalog | null;
  tags: string[];
  upload: { file: File; hints: Record<string, string>; isBusy: boolean; error: string } | null;
  /** The request as the person has left it. */
  trip: Trip;
  job: Job | null;
  /** While a plan is being made. */
  progress: { fraction: number | null } | null;
  faults: Fault[];
  notice: { text: string; isError?: boolean; canUndo?: boolean } | null;
  redo: string[];
  search: Search;
  /** The open picker of a hotel or of a day's end. */
  picker: (Search & { pointer: string }) | null;
  shownDay: number | null;
  selected: string | null;
  showsAllLeftOut: boolean;
  showsAllIdeas: boolean;
  /** On a phone, where the map has only the top of the screen. */
  isMapLarge: boolean;
  dialog: Dialog | null;
  outage: string;
  keyPrompt: { wasRefused: boolean; submit: (key: string) => void } | null;
}

interface View {
  tag: string;
  // biome-ignore lint/suspicious/noExplicitAny: attributes, handlers and styles are of every type.
  props: Record<string, any>;
  children: Child[];
}

type Child = View | string | number | boolean | null | undefined | Child[];

type InputChange = Event & { target: HTMLInputElement };

interface Defaults {
  pace: string;
  lunch: Break;
  suggested_per_day: number;
}
