import type { Words } from './words.ts';

export const es: Words = {
  state: {
    awaiting_confirmation: 'Por confirmar',
    awaiting_step_up: 'Falta el código',
    awaiting_approval: 'Falta aprobación',
    executing: 'En curso',
    outcome_unknown: 'Aún sin respuesta',
    executed: 'Hecho',
    failed: 'Falló',
    rejected: 'No realizado',
    discarded: 'Descartado',
    expired: 'Vencido',
    compensated: 'Deshecho',
    refused: 'Rechazado',
    cancelled: 'Cancelado',
  },
  reason: {
    unknown_sender: 'Este número no está registrado aquí.',
    missing_scope: 'No tienes permiso para esto. Un administrador puede dártelo.',
    paused: 'Un administrador pausó este comando por ahora.',
    idempotency_conflict: 'Ya se había enviado lo mismo con otra nota.',
    discarded: 'Se descartó.',
    expired: 'La respuesta no llegó a tiempo.',
    too_many_guesses: 'Hubo demasiados códigos incorrectos.',
    totp_locked:
      'Hubo demasiados códigos incorrectos. Espera 15 minutos y envía el comando otra vez.',
    denied: 'Se denegó la aprobación.',
    no_approver:
      'Necesita aprobación y no hay nadie más que pueda darla. Habla con un administrador.',
    approvers_opted_out:
      'Necesita aprobación, y todos los que pueden darla desactivaron los mensajes. Pide a uno que envíe INICIAR, y envíalo de nuevo.',
    opted_out: 'Necesitaba tu respuesta, y habías desactivado los mensajes.',
    no_authenticator:
      'Necesita el código de una app de autenticación. Pide a un administrador que configure la tuya.',
    definition_changed: 'El comando cambió mientras este esperaba.',
    stale_revision: 'Eso cambió desde que se pidió.',
    original_took_effect: 'Al final, el intento anterior sí llegó al servicio externo.',
    overlap: 'Otro comando que pide lo mismo empezó mientras este esperaba.',
    same_took_effect:
      'Un comando anterior que pedía lo mismo sí llegó al servicio externo, así que no envié este.',
    bad_argument: 'Uno de los valores no se puede enviar al servicio externo.',
    handler_error: 'Algo salió mal de nuestro lado.',
    amount_not_supported: 'El servicio externo no acepta ese monto.',
    card_declined: 'La tarjeta fue rechazada.',
    link_expired: 'El enlace de pago venció sin que se pagara.',
    delayed_payment_failed: 'El pago se inició, pero no se acreditó.',
    payer_timed_out: 'El pago no se aprobó a tiempo.',
    payer_cancelled: 'La solicitud de pago se canceló en el teléfono.',
    payer_lacks_funds: 'El saldo no alcanzó para este pago.',
    payer_wrong_pin: 'El PIN era incorrecto.',
    payer_busy: 'El teléfono estaba ocupado con otra solicitud. Espera un minuto.',
    provider_refused: 'El servicio externo lo rechazó.',
    provider_unreachable: 'No fue posible contactar al servicio externo.',
    not_found_at_provider: 'El servicio externo no tiene registro de esto.',
    resolved_failed: 'Un administrador lo revisó y no se realizó.',
    overruled: 'Un administrador lo revisó y lo registró como no pagado.',
    stopped_by_admin: 'Un administrador lo detuvo antes del envío.',
    reversed: 'El pago se revirtió, y el dinero volvió a su origen.',
    original_reversed: 'Lo que iba a deshacer resultó no estar vigente, así que no lo envié.',
    awaiting_payer: 'Está esperando el pago.',
    link_lost:
      'El servicio externo lo tiene, pero no me llegó el enlace o código de pago. Se avisó a un administrador.',
    erased: 'Sus detalles se borraron, así que su resultado ya no puede cambiarse.',
    changed_later: 'Esto se cambió después, así que estos datos pueden no estar vigentes.',
    cancelled_in_part: 'Una parte se revirtió después.',
    undone: 'Se deshizo después.',
    beyond_rights: 'Ese rol o esa persona tiene permisos que tú no tienes.',
    last_admin: 'Es el último administrador. Nombra a otro primero.',
    no_such_person: 'Nadie aquí tiene ese número o código.',
    nothing_held: 'Esa persona no tiene roles suspendidos.',
    no_such_effect: 'Ese comando no envió nada a un servicio externo.',
    still_in_flight: 'Todavía va camino del servicio externo. Inténtalo más tarde.',
    too_early: 'El servicio externo todavía podría completarlo. Inténtalo de nuevo en {wait}.',
    already_settled: 'Su resultado ya se conoce.',
    facts_changed: 'Sus detalles cambiaron mientras esperaba respuesta.',
    edited: 'Quien lo envió editó o borró un mensaje mientras esperaba.',
    withdrawn:
      'Quien lo pidió lo descartó, o editó o borró un mensaje, antes del envío. No lo envié.',
    cancelled: 'Se canceló después.',
    time_passed: 'Esa hora ya pasó. Envía el comando con una hora posterior.',
    time_not_offered: 'Esa hora ya no se ofrece. Envía el comando con otra.',
  },
  cause: {
    forwarded: 'Te pregunto porque tu mensaje fue reenviado.',
    old_message: 'Te pregunto porque tu mensaje tiene más de 10 minutos.',
    target_changed: 'Te pregunto porque esto cambió después de que escribiste.',
    definition_changed: 'Te pregunto de nuevo porque el comando cambió mientras tanto.',
    rekeyed:
      'Este comando cambió hace poco, así que no sé si ya lo enviaste. Revisa antes tu *historial*.',
    restored:
      'Nuestros registros se restauraron de una copia, así que puedo haber olvidado comandos recientes. Si ya te dije que esto estaba hecho, no lo confirmes.',
    overlap: '{id} pide lo mismo ({state}). Sigue solo si debe hacerse dos veces.',
    loose_match: 'Esto es lo que encontré con tus palabras. Revisa que sea lo que querías.',
    assembled: 'Revisa que lo haya entendido bien.',
    repeat: 'Esto repite {id}, a propósito.',
    other_note: 'Esto es aparte de {id}, que tiene otra nota.',
    retry: 'Esto reintenta {id}.',
    undo: 'Esto deshace {id}: {what}',
    facts_changed: 'Te pregunto de nuevo porque los detalles cambiaron. Revísalos, por favor.',
    edited:
      'Editaste o borraste un mensaje después de este, y no puedo ver cuál. Revisa que esto siga siendo lo que quieres.',
    new_day:
      'Acaba de pasar la medianoche, así que revisa la fecha. Si también enviaste esto antes de la medianoche, ese fue otro comando.',
  },
  objection: {
    unknown_sender: 'Este número no está registrado aquí. Pide al negocio que te agregue.',
    missing_scope: 'No tienes permiso para esto. Un administrador puede dártelo.',
    paused: 'Un administrador pausó este comando por ahora.',
    no_such_command: 'No encontré {id} entre tus comandos. Envía *historial* para verlos.',
    nothing_shown: 'No hay ningún comando anterior. Envía *ayuda* para ver qué puedes hacer.',
    nothing_open: 'No hay nada esperando tu respuesta. Envía *historial* para ver tus comandos.',
    several_open:
      'Hay más de un comando esperando. Usa sus botones, o envía *pendientes* para verlos.',
    needs_code: 'Un simple sí no basta para {id}. Toca Confirmar, o envía *confirmar* y su código.',
    answer_too_old:
      'Escribiste eso antes de mi pregunta sobre {id}, así que no contó. Responde de nuevo.',
    answer_forwarded: 'Una respuesta reenviada no cuenta. Por favor, escríbela tú.',
    invalid_token: 'Ese botón no es válido para ti. No se hizo nada.',
    wrong_code: 'Ese código no es correcto. No se hizo nada. Revísalo, o toca Confirmar.',
    wrong_totp: 'Ese código no es correcto. {id} sigue esperando el de tu app de autenticación.',
    used_totp: 'Ese código ya se usó. Espera el siguiente y envíalo para continuar con {id}.',
    own_command: 'Como {id} es tuyo, otra persona debe aprobarlo o denegarlo.',
    not_executed: '{id} no se ha realizado. Envía *estado {id}* para ver cómo va.',
    not_known:
      'Aún no se sabe el resultado de {id}, así que no hice nada. Envía *estado {id}* para ver cómo va.',
    nothing_to_repeat:
      '{id} no se realizó, así que no hay nada que repetir. Para intentarlo de nuevo, envía *reintentar {id}*',
    not_failed: '{id} no falló, así que no lo reintentaré. Envía *estado {id}* para ver cómo va.',
    never_started: '{id} nunca llegó a empezar. Solo envía el comando otra vez.',
    was_conflict:
      '{id} nunca empezó, porque ya se había enviado lo mismo con otra nota. Si quieres otro, envía *repetir {id}*',
    no_undo: '{id} no se puede deshacer desde aquí.',
    is_undo: '{id} sirve para deshacer otro comando, así que no se puede repetir ni deshacer.',
    erased:
      'Los datos de {id} fueron borrados, así que no se puede hacer nada con él. No cambió nada.',
    superseded: 'Eso ya está resuelto. No se repitió nada.',
    definition_changed: 'El comando cambió desde {id}. Por favor, escríbelo de nuevo.',
    tampered:
      'El registro de {id} no pasó un control de seguridad, así que no hice nada. Ya se avisó a un administrador.',
    still_going: '{id} aún no terminó, así que no hice nada. Envía esto otra vez cuando termine.',
    cancelled: '{id} ya se canceló, así que no hay nada que deshacer.',
  },
  button: {
    confirm: 'Confirmar',
    discard: 'Descartar',
    approve: 'Aprobar',
    deny: 'Denegar',
    choose: 'Elegir',
    more: 'Más',
    leaveOut: 'Quitarlo',
    tryAgain: 'Reintentar',
  },
  unit: {
    second: 'segundo|segundos',
    minute: 'minuto|minutos',
    hour: 'hora|horas',
    day: 'día|días',
  },
  or: 'o',

  command: {
    note: 'Nota: {note}',
    noteOfUndone: 'Su nota: {note}',
    confirmSimple: 'Tienes {time}: toca Confirmar, o envía *sí* o *confirmar {code}*',
    confirmStrict: 'Tienes {time}: toca Confirmar o envía *confirmar {code}*',
    confirmElsewhere: 'Falta que lo confirme quien lo envió.',
    lapsed:
      'Esto necesitaba respuesta, pero no pude contactarte a tiempo. Envía *estado {id}* para ver cómo va.',
    askTotp: 'Envía el código de 6 dígitos de tu app de autenticación, o *no* para descartarlo.',
    fromApi: 'Otro sistema pidió esto en tu nombre.',
    askApproval: '{who} pide tu aprobación.',
    approveHow: 'Tienes {time}: toca un botón, o envía *aprobar {id}* o *denegar {id}*',
    awaitsApproval: 'Está esperando aprobación. Te avisaré la respuesta.',
    approved: 'Aprobaste {id}. Avisaré el resultado a quien lo pidió.',
    executing: 'Te avisaré el resultado.',
    slow: 'Está tardando más de lo normal. Por favor, no lo hagas por otro medio. Te avisaré el resultado.',
    accepted:
      'El servicio externo lo está procesando. Por favor, no lo hagas por otro medio. Te avisaré el resultado.',
    cannotStop: 'Puede que ya haya llegado al servicio externo, así que no puedo detenerlo.',
    unknown:
      'El servicio externo no dio una respuesta clara, así que puede que se haya realizado o no. Por favor, no pagues ni lo hagas por otro medio. Te avisaré en cuanto se sepa.',
    corrected:
      'Corrección: dije que había fallado, pero sí se realizó. Por favor, no lo envíes otra vez.',
    overturned: 'Corrección: dije que esto estaba hecho, pero ya no es así.',
    standsAgain:
      'Corrección: dije que {id} había deshecho o reembolsado esto, pero al final {id} no se concretó.',
    mayBeForgotten:
      'Nuestros registros se restauraron de una copia. Si lo confirmaste o lo reintentaste antes, puede haberse realizado. Consúltalo con un administrador.',
    mayStillGoThrough:
      'El servicio externo no había terminado, así que aún podría completarse, y te avisaré si ocurre. No uses ningún enlace o código anterior.',
    refusedWith: 'Fue rechazado: {reason}.',
    nothingChanged: 'No se cambió nada.',
    nothingMoved: 'No se cambió nada ni se movió dinero.',
    retryHint: 'Para intentarlo de nuevo, envía *reintentar {id}*',
    retryIfChanged: 'Si eso cambia, envía *reintentar {id}*',
    sendAgain: 'Si aún lo quieres, envía el comando otra vez.',
    alreadyDone: 'Esto ya estaba hecho y no se repitió.',
    otherChoiceHint:
      'Ya elegiste esto con las mismas palabras. Para pedir otra cosa, escribe más de su nombre.',
    againHint: 'Para hacerlo una vez más, envía *repetir {id}*',
    againAfterUndo: 'Para volver a hacerlo, envía *repetir {id}*',
    alreadyEnded: 'Este es el resultado anterior. No se repitió nada.',
    alreadyStarted: 'Ya lo recibí y no lo haré dos veces. Para consultarlo, envía *estado {id}*',
    lastDuplicate: 'Durante un minuto no responderé a más repeticiones de esto.',
    conflict:
      'Ya se había enviado lo mismo con otra nota, como {original} ({state}). No sé si quieres uno o dos, así que no hice nada. Si quieres otro, envía *repetir {id}*',
    repeated: 'Se repitió como {id} ({state}).',
    withOtherNote: 'Hay otro con una nota distinta: {id} ({state}).',
    redone: 'Lo que deshizo se volvió a hacer como {id} ({state}).',
    replaced: 'Lo reemplazó {id} ({state}).',
    retried: 'Se reintentó como {id} ({state}).',
    undone: 'El comando que lo deshace es {id} ({state}).',
    noAnswer: 'No pude consultarlo ahora. Inténtalo de nuevo en un momento.',
    askApprovalConfirmed:
      'El sistema {system} pide tu aprobación en nombre de {who}, que lo confirmó.',
    askApprovalUnconfirmed:
      'El sistema {system} pide tu aprobación en nombre de {who}, que no lo escribió ni lo confirmó.',
    seeStatus: 'Para responder, envía *estado {id}*',
    nothingByMessage: 'No hice nada con este mensaje. Lo que enviaste antes sigue como estaba.',
    nothingChangedByAttempt: 'Este intento no cambió nada.',
    nothingMovedByAttempt: 'Este intento no movió dinero.',
    endedAt: 'Este es el resultado anterior, del {time}. No se repitió nada.',
    earlierAttempt: 'El intento anterior es {id} ({state}).',
    cancelled: 'Se canceló después.',
    changedByOther: 'Otra persona cambió esto, con {id}: {what}',
    cancelledInPartByOther: 'Otra persona revirtió una parte de esto, con {id}: {what}',
    undoneByOther: 'Otra persona deshizo esto, con {id}.',
    cancelledByOther: 'Otra persona canceló esto, con {id}: {what}',
  },

  ask: {
    file: 'Envía {name}, como {kinds}.',
    location: 'Envía {name} como ubicación.',
    list: '¿Qué quieres? Envía la lista completa, con la cantidad de cada artículo y comas entre ellos.',
    money: '¿Cuánto? Por ejemplo: {example}',
    integer: '¿Qué número para {name}?',
    id: 'Indica: {name}',
    enum: 'Elige: {name}',
    text: 'Indica: {name}',
    choice: 'Escribe el nombre: {name}',
    date: '¿Qué fecha? Por ejemplo: {example}',
    phone: '¿Qué teléfono? Empieza con + y el código del país.',
    decimal: '¿Qué número para {name}? Por ejemplo: {example}',
    time: '¿A qué hora? Por ejemplo: {example}',
    datetime: '¿Qué día, y a qué hora? Por ejemplo: mañana a las {example}',
    boolean: '{name}: ¿sí o no?',
  },
  problem: {
    too_many_lines: 'Son demasiados artículos. El máximo es {limit}.',
    in_line:
      'No sé bien qué pide “{typed}”. Nombra solo lo que quieres. Si todo eso es un nombre, ponlo entre comillas.',
    unreadable: 'No entendí “{typed}”.',
    unclear: '“{typed}” puede significar más de una cosa, así que iré por partes.',
    too_many_decimals: '“{typed}” tiene demasiados decimales, y nunca redondeo.',
    other_currency: 'Aquí solo valen montos en {currency}.',
    ambiguous: 'Con “{typed}”, ¿quieres decir {readings}?',
    too_small: '“{typed}” es muy poco. El mínimo es {limit}.',
    too_large: '“{typed}” es demasiado. El máximo es {limit}.',
    too_long: 'Es demasiado largo. El máximo es de {limit} caracteres.',
    other_unit: 'Aquí solo valen cantidades en {unit}.',
    no_unit: 'Aquí solo vale el número, sin unidad.',
    lacks_time: 'Falta la hora para “{typed}”.',
    lacks_date: '¿“{typed}” de qué día? Elige uno, o escribe una fecha.',
    repeated_time:
      'Ese día se atrasan los relojes, así que “{typed}” ocurre dos veces. ¿Quieres decir {readings}?',
    skipped_time:
      'Ese día se adelantan los relojes y se saltan “{typed}”, así que esa hora no existe.',
    has_seconds: '“{typed}” tiene segundos, y solo acepto minutos enteros.',
    outside_hours: '“{typed}” queda fuera del horario, que va de {from} a {to}.',
    closed_day: '“{typed}” no cae en uno de estos días: {days}.',
    past: '“{typed}” ya pasó.',
  },
  choice: {
    several: 'Encontré {count} para “{typed}”. ¿Cuál quieres?',
    tooMany: 'Encontré más de {count} para “{typed}”. ¿Cuál quieres?',
    how: 'Toca Elegir, o envía su número, o más palabras de su nombre.',
    howMore: 'La última fila, Más, muestra el resto.',
    none: 'No encontré nada para “{typed}”. Escribe otro nombre, por favor.',
    noneOfThese: 'Ninguna de estas opciones coincide con “{typed}”.',
    gone: 'Algo de esto ya no está disponible. Escribe el nombre de lo que quieres.',
    failed:
      'No pude buscar ahora, así que este mensaje no hizo nada. Envíalo de nuevo en un momento.',
  },
  basket: {
    suggestion: '¿Quieres decir {list}?',
    which: 'Puedo entenderlo de más de una forma. ¿Cuál quieres decir?',
    option: 'Opción {number}',
    yes: 'Sí',
    orAgain:
      'O envía de nuevo la lista completa, con un número antes de cada artículo y comas entre ellos.',
    tooMuch: 'Con “{typed}” habría demasiado de un mismo artículo. El máximo es {limit}.',
    howMany:
      'No entendí la cantidad en “{typed}”. Escríbela antes del artículo, como en “{example} …”.',
  },
  fileKind: {
    image: 'una foto',
    pdf: 'un PDF',
    office: 'un archivo de Word, Excel o PowerPoint',
    text: 'un archivo de texto',
  },
  attachment: {
    too_large: 'Ese archivo es demasiado grande. El máximo es {limit}.',
    wrong_kind: 'No puedo usar ese tipo de archivo. Necesito {kinds}.',
    too_many: 'Son demasiados archivos para un día. Inténtalo de nuevo mañana.',
    unavailable: 'No pude descargar ese archivo. Envíalo de nuevo.',
    notWhatWasAsked: 'No usé eso, porque no es lo que pedí.',
    takesNone:
      '“{usage}” no lleva ese adjunto, así que no hice nada. Para continuar, envía solo el texto.',
    cannotUse: 'No puedo usar ese tipo de mensaje. Escribe tu comando, o envía *ayuda*.',
    fileFor: '¿Para qué es este archivo?',
    locationFor: '¿Para qué es esta ubicación?',
    oneAtATime: 'Solo puedo recibir un archivo a la vez. Elige para qué es, y te lo pediré:',
    notPartOfWaiting: 'No añadí eso a ningún comando.',
    seeFile: 'Incluye un archivo. Si no lo ves aquí, abre {id} en la consola.',
    cartDiffers:
      'Los precios de tu carrito son distintos de los nuestros. Valen los precios que se muestran aquí.',
    cartUnchecked:
      'Los precios de tu carrito pueden estar desactualizados. Valen nuestros precios actuales.',
  },
  chat: {
    unknown: 'No entendí, así que no hice nada. Envía *ayuda* para ver qué puedes hacer.',
    notStarted:
      'De acuerdo. Este mensaje no inició ni detuvo nada. Envía *historial* para ver tus comandos.',
    didYouMean: 'No entendí, así que no hice nada. Quizá quisiste decir:',
    leftover: 'No entendí “{leftover}”, así que no hice nada. Escríbelo así:',
    ambiguous: 'Eso se puede leer de más de una forma, así que no hice nada:',
    noteIgnored:
      'La nota va junto con el propio comando, así que no hice nada. Envíalo de nuevo sin la nota.',
    noteTooLong: 'Una nota puede tener hasta {limit} caracteres, así que no hice nada.',
    draftDropped: 'De acuerdo, lo dejamos ahí. No se hizo nada.',
    questionOver: 'Esa pregunta ya no está abierta. Envía el comando otra vez.',
    tapTooLate: 'Esa pregunta ya no está abierta, así que no hice nada.',
    sendIfNotBegun: 'Si ese comando no tuvo confirmación ni resultado, envíalo otra vez.',
    answerExpired:
      '{id} venció, así que tu respuesta llegó tarde y no hice nada. Si aún lo quieres, envía el comando otra vez.',
    answerReplaced: 'Tu respuesta era para {id}, que fue reemplazado por este, así que no contó.',
    answerQuestion: 'Responde a mi última pregunta, o envía *no* para dejarlo.',
    wayOut: 'Para dejarlo, envía *no*',
    notAnAnswer: 'Eso no responde a lo que pregunté, así que no hice nada.',
    voice: 'No puedo escuchar audios. Escribe tu comando, o envía *ayuda*.',
    voiceHeard: 'Escuché: “{heard}”',
    voiceNoAnswer:
      'Un audio no sirve para confirmar, aprobar, rechazar, descartar ni dar un código, así que no hice nada. Toca el botón, o escribe tu respuesta.',
    voiceFailed:
      'No pude entender ese audio, así que no hice nada. Inténtalo de nuevo, o escríbelo.',
    voiceTooLong:
      'Ese audio es demasiado largo, así que no hice nada. Envía uno más corto, o escríbelo.',
    voiceTooMany: 'Ahora no puedo escuchar más audios, así que no hice nada. Por favor, escríbelo.',
    media: 'Solo puedo leer mensajes de texto. Escribe tu comando, o envía *ayuda*.',
    unreadable:
      'WhatsApp no me entregó ese mensaje de una forma que pueda leer. Escríbelo, o envía *ayuda*.',
    edited: 'No ejecuto mensajes editados. Envíalo como un mensaje nuevo.',
    editedCommand:
      'Editar un mensaje no cambia lo que hice con él. Para otra cosa, envía un mensaje nuevo.',
    deletedCommand: 'Borrar un mensaje no deshace lo que hice con él.',
    rolesHeld:
      'Tu número o tu cuenta cambió, así que tus roles adicionales quedan suspendidos hasta que un administrador los apruebe.',
    languageSet: 'Te escribiré en español.',
    welcome: 'De nada.',
    goingQuiet:
      'Dejaré de responder a mensajes así por ahora, por si son automáticos. No se hizo nada. Envía *ayuda* o cualquier comando para seguir.',
    stopped:
      'No te enviaré más mensajes que no hayas pedido. Seguirás recibiendo respuestas y el resultado de tus pagos. Envía *INICIAR* para volver a recibirlos.',
    started:
      'Los mensajes están activados. Envía *BAJA* para desactivar los que no hayas pedido, o *ayuda* para ver qué puedes hacer.',
    howToStop: 'Para dejar de recibir mensajes que no hayas pedido, envía *DARME DE BAJA*.',
    rateLimited:
      'Son demasiados mensajes. Ignoraré los siguientes hasta por un minuto, salvo las confirmaciones. Después, *historial* muestra lo que omití.',
    parked:
      'Algo salió mal de nuestro lado y no pude atender tu mensaje “{typed}”. No se hizo nada. Ya se avisó a un administrador.',
    pleaseChoose: 'No hice nada. Toca una de las opciones, o escribe el comando.',
    quoteUnknown:
      'No conozco ningún comando en el mensaje que citaste, así que no hice nada. Envía *historial* para ver tus comandos.',
    editedUnknown:
      'No ejecuto mensajes editados, y editar no deshace lo que ya hice. Envíalo como un mensaje nuevo.',
    wayOutOfYesOrNo: 'Para dejarlo, envía *descartar*',
  },
  list: {
    help: 'Esto es lo que puedes hacer. Escribe un comando, o elige uno.',
    helpMore: 'También: {words}',
    helpTopic: 'No conozco un comando “{topic}” que puedas usar. Envía *ayuda* para verlos todos.',
    pending: 'Sigue abierto:',
    noPending: 'No hay nada abierto.',
    waiting: 'Sigo esperando tu respuesta:',
    discardHow: 'Para descartarlo, envía *descartar {id}*',
    denyHow: 'Para rechazarlo, envía *denegar {id}*',
    history: 'Tus últimos comandos:',
    noHistory: 'Aún no has enviado ningún comando.',
    rate_limited: 'Omitido, demasiados mensajes',
    parked: 'No se pudo atender',
    why: 'Cómo fue:',
    records: 'Registros más recientes de {id}:',
    noRecords: 'No hay registros de {id}.',
    unresolved:
      'Revísalos con el servicio externo y envía *resolver*, el código, y *hecho* o *fallido*:',
    noUnresolved: 'No hay nada en duda.',
    cutShort: 'Hay más de lo que cabe en esta lista.',
  },
  offer: {
    invalid: 'Ese botón ya no funciona, o no se te envió a ti. No hice nada.',
    tooOld: 'Ese mensaje tiene más de un día, así que no hice nada. Puedes escribir: {usage}',
    outdated:
      'Lo que hace ese botón cambió desde que lo envié, así que no hice nada. Envía *ayuda* para ver qué puedes hacer.',
    noLongerStands: 'Ese botón ya no aplica, así que no hice nada.',
    range: 'Elementos {first} a {last} de {total}.',
    single: 'Elemento {first} de {total}.',
    listChanged: 'La lista cambió desde la página anterior, así que la empecé de nuevo.',
    listEnded: 'Esa era toda la lista.',
  },
  takeover: {
    waiting:
      'Pedí a nuestro equipo que te responda aquí. Escribe lo que necesitas y lo verán. Si nadie viene en {time}, te aviso. Para volver conmigo, envía *bot*.',
    joined:
      'Alguien de nuestro equipo se unió a este chat y recibe tus mensajes. Para volver conmigo, envía *bot*.',
    signature: 'Una persona de nuestro equipo escribió:',
    back: 'Estás hablando de nuevo con el bot. Envía *ayuda* para ver qué puedo hacer.',
    unanswered:
      'Lo siento, nadie de nuestro equipo te respondió. Estás hablando de nuevo con el bot. Envía *ayuda* para ver qué puedo hacer.',
    last_unanswered:
      'Nuestro equipo no respondió a tu último mensaje. Estás hablando de nuevo con el bot. Envía *ayuda* para ver qué puedo hacer.',
    unavailable:
      'Soy un bot, y aquí no hay nadie con quien pueda pasarte. Envía *ayuda* para ver qué puedo hacer.',
    too_often:
      'Ya avisé a nuestro equipo varias veces y nadie respondió, así que por ahora no avisaré de nuevo. Inténtalo mañana. Envía *ayuda* para ver qué puedo hacer.',
    plainYes:
      'Mientras este chat está con nuestro equipo, un simple sí no confirma nada. Toca el botón o envía el código.',
    quoteToAnswer:
      'Este chat está con nuestro equipo. Para responderme a mí, usa un botón o responde citando este mensaje.',
    staffCalled: '{who} está esperando a una persona.',
    staffAbout: 'Se trata de {command}.',
    staffWhere: 'Responde en la consola, en Conversations: {id}. Lo que escribas aquí no le llega.',
    staffLink: 'Responde en la consola. Lo que escribas aquí no le llega.\n{link}',
  },
  signIn: {
    link: 'Abre este enlace para entrar en la consola. Sirve una sola vez, durante {minutes} minutos. Quien lo abra actúa en tu nombre, así que no se lo des a nadie.',
    hint: 'Para entrar en la consola, envía *consola*.',
    tooLate: 'Ya no puedo darte un enlace para ese mensaje. Envía *consola* otra vez.',
    noAddress:
      'El acceso desde el chat no está configurado. Pide a quien administra este servicio que indique su dirección pública (ONCEWARD_PUBLIC_URL), o un token.',
  },
  step: {
    'command.accepted': 'recibido',
    'confirmation.accepted': 'confirmado',
    'confirmation.refused': 'llegó un código incorrecto',
    'step_up.passed': 'segunda verificación aceptada',
    'step_up.denied': 'denegado',
    'effect.sent': 'enviado al servicio externo',
    'effect.unknown': 'sin respuesta clara del servicio externo',
    'effect.resolved': 'resuelto por un administrador',
    'observation.emitted': 'llegó otra vez y no se repitió',
    'execution.executed': 'hecho',
    'execution.failed': 'falló',
    'execution.rejected': 'terminó sin efecto',
    'execution.reinstated': 'vuelve a estar vigente, pues falló lo que lo deshacía',
    'execution.compensated': 'deshecho',
  },
  alertCause: {
    undeclared_failure:
      'El servicio externo respondió con éxito, pero el cuerpo dice “failed”. Declara `outcome` en este comando para que pueda leerlo.',
    unlisted_status:
      'El servicio externo respondió con un estado que `outcome` no incluye. Revisa `outcome.field` y sus valores en el registro.',
    address_changed: 'Se envió a una dirección anterior de {provider}, así que búscalo allí.',
    link_lost:
      'Quien paga no recibió enlace ni código. Ciérralo en {provider} y regístralo como fallido, para que pueda reintentar.',
    restored: 'Pudo enviarse en el periodo que se perdió con la restauración.',
  },
  alert: {
    effect_unknown:
      'No se sabe si esto se realizó. Busca la referencia {effect} en {provider} y envía *resolver {id} hecho* o *resolver {id} fallido*',
    effect_contradicted:
      'Esto constaba como fallido, pero aparece en {provider} con la referencia {effect}. Revísalo y envía *resolver {id} hecho*',
    retried: 'También se reintentó como {id}. Si ya se envió, puede haber ocurrido dos veces.',
    effect_reversed:
      'Esto constaba como hecho, pero {provider} ahora lo muestra como fallido o revertido, con la referencia {effect}. Se avisó a quien lo envió. Revísalo y envía *resolver {id} fallido*',
    effect_disputed:
      'Esto consta como hecho, pero {provider} dice que falló. Busca la referencia {effect} y envía *resolver {id} hecho* o *resolver {id} fallido*',
    undone:
      'También se deshizo con {id}. Si eso ya se envió, el dinero puede haber vuelto dos veces.',
    effect_unbooked:
      'El resultado se conoce, pero no se pudieron actualizar nuestros registros. Sigo intentándolo; el error está en el log.',
    log_tampered:
      'El registro de evidencias fue alterado fuera de Onceward. No se sella nada más hasta que se restaure.',
    row_tampered: 'El registro de {id} fue alterado fuera de Onceward. Ese comando está bloqueado.',
    message_parked: 'Un mensaje de {who} falló varias veces y se apartó. El error está en el log.',
    roles_held:
      '{who} cambió de número o de cuenta, así que estos roles están suspendidos: {roles}. Si es la misma persona, envía *restablecer {id}*',
  },
};
