//! Tells a name that the real platform may have from one that it certainly has not.
//!
//! A miss here would blame the student for valid code, so the lists are of beginnings and endings,
//! and err towards "not supported".

use crate::{Name, Stop};

const FUNCTION_BEGINNINGS: &str = "получить установить начать показать открыть закрыть удалить выполнить вычислить \
    подключить отключить прочитать записать найти проверить очистить обновить создать загрузить выгрузить \
    сохранить восстановить скопировать копировать переместить поместить объединить разделить соединить \
    заблокировать разблокировать запустить завершить прекратить оповестить ввести текущ каталог имя номер строка \
    стр значение данныеформы представление побитов число xml изxml base64 hex раскодировать кодировать \
    пользовател параметры право рольдоступна привилегированный безопасн монопольн конфигурация \
    необходимость местноевремя универсальноевремя часовойпояс смещение предопределенное вопрос предупреждение \
    состояние сигнал командасистемы активноеокно обработкапрерывания импортмодели возможностьчтения \
    реквизитформы заполнить отменить вызвать добавитьобработчик информацияо полноеимя краткийзаголовок \
    запросить сократить клиентское основной \
    get set begin show open close delete execute eval attach detach read write find check clear refresh create \
    load unload save restore copy move put merge split concat lock unlock run exit terminate notify input \
    current temp infobase str value formdata formattribute bitwise number fromxml decode encode user access \
    isinrole privileged safemode exclusive configuration tolocal touniversal sessiontime timezone predefined \
    domessage doquery status beep system active import canread fill cancel callsleep addhandler removehandler \
    computer period scope rights verify update erase event database daylight standard bindir documents \
    log exp sin cos tan asin acos atan";

const PROPERTY_BEGINNINGS: &str = "режим вид тип статус способ использование состояние направление уровень \
    кодировка формат вариант порядок положение отображение ориентация периодичность обход кодвозврата авто \
    библиотека параметры хранилище средства фабрика сериализатор фоновыезадания регламентныезадания пользовател \
    планы регистры справочники документы журналы перечисления константы отчеты обработки бизнеспроцессы задачи \
    последовательности критерии внешние метаданные история полнотекстовый расширения рабочаядата цвета шрифты \
    рамки web ws windows хеш отправка получение удаление метод важность дополнение операции глобальный \
    общегоназначения строковыефункции обменданными длительныеоперации обновлениеинформационнойбазы \
    журналрегистрации стандартныеподсистемы управлениедоступом работас оценкапроизводительности проведение \
    catalogs documents enums constants reports dataprocessors charts exchangeplans businessprocesses tasks \
    sequences filtercriteria external metadata sessionparameters backgroundjobs scheduledjobs xdto infobaseusers \
    users picturelib style common stringfunctions dataexchange timeconsuming eventlog infobaseupdate fulltext \
    datahistory workingdate hash json xml";

const PROPERTY_ENDINGS: &str = "сервер клиент повтисп переопределяемый служебный json xml \
    mode type status registers storage encoding level direction use format variant server client iteration \
    periodicity method tools kind state journals send receive";

/// Global properties whose names people give to their own variables, which the platform refuses.
const READ_ONLY: &str = "справочники документы константы перечисления метаданные отчеты обработки задачи \
    регистрысведений регистрынакопления catalogs documents constants enums metadata";

fn begins_with_any(name: &Name, beginnings: &str) -> bool {
    beginnings.split_whitespace().any(|beginning| name.key().starts_with(beginning))
}

/// All the platform's functions on transactions are modelled, so one more is a slip of the pen.
pub fn is_function(name: &Name) -> bool {
    begins_with_any(name, FUNCTION_BEGINNINGS)
        && !["транзакц", "transaction"].iter().any(|word| name.key().contains(word))
}

/// Global properties are objects, so one that stands before no dot is seldom meant.
pub fn is_property(name: &Name, has_members: bool) -> bool {
    let is_listed = begins_with_any(name, PROPERTY_BEGINNINGS)
        || PROPERTY_ENDINGS.split_whitespace().any(|ending| name.key().ends_with(ending));
    let stands_alone = "параметрысеанса метаданные фабрикаxdto рабочаядата sessionparameters metadata xdtofactory workingdate";
    is_listed && (has_members || stands_alone.split(' ').any(|known| known == name.key()))
}

pub fn is_read_only(name: &Name) -> bool {
    READ_ONLY.split_whitespace().any(|known| known == name.key())
}

/// The platform has over a thousand types, so no name of one is called a mistake.
pub fn unknown_type(name: &Name) -> Stop {
    Stop::unsupported_as("vm-unknown-name", name.written())
}
